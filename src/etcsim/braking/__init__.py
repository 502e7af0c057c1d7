"""Speed and distance monitoring: SUBSET-026 3.13, as in SRS 3.4.0 or 3.6.0.

`SpeedMonitor` is asked ten times a second, and its inputs seldom change. So the work is kept in
four stages, each built when first needed, and thrown away with all after it when an input changes:

    BrakePerformance   decelerations and delays: from the train data and the national values
    Terrain            the MRSP, and zones of one deceleration: from those and the track
    Outlook            the targets: from those and the authority
    Curve              one target's parabolas, grown rearwards only as far as they are asked about

A target gets its curve only once it is near enough to matter, and targets whose curves cannot cross
form a chain, of which a cycle looks at the first few. The monitor skips a cycle altogether when the
train is within the MRSP and far from every target, or when no measurement has changed.
From there the baselines part: `Cycle` has the rules of 3.4.0, and `IndicationCycle` those of 3.6.0.

What must stay true: none of this changes a result. Every setter invalidates the first stage that
depends on it, and `Outlook.reach_m` never underestimates how far in rear of a target its limits
lie. The tests compare random drives with a separate, step-by-step calculator.
"""
