# Each entry replaces the text `sound` in a module by `defective`. `caught` is the kind of the first
# violation on the scenario, and who is at fault. docs/monitor.md has the same list.
- part: RBC
  defect: The danger point is 50 m too far
  module: etcsim_rbc.composer
  sound: self._signals[end.signal], at_m, danger_m)
  defective: self._signals[end.signal], at_m, danger_m + 50)
  scenario: following
  caught: [authority_beyond_route, rbc]
- part: RBC
  defect: Distances are measured from the wrong balise group
  module: etcsim_rbc.renewal
  sound: self._composer.authority(end, group_m, validity)
  defective: self._composer.authority(end, min(group_m, 160.0), validity)
  scenario: following
  caught: [authority_beyond_route, rbc]
- part: RBC
  defect: The length of the train ahead is ignored
  module: etcsim_rbc.location
  sound: return front_m - report.safe_length_m
  defective: return front_m
  scenario: following
  level: 3
  caught: [authority_beyond_route, rbc]
- part: RBC
  defect: A rear is released 30 m early
  module: etcsim_rbc.occupancy
  sound: claim.from_m = rear_m
  defective: claim.from_m = rear_m + 30
  scenario: following
  level: 3
  caught: [authority_beyond_route, rbc]
- part: RBC
  defect: A parted rear is forgotten when its front has gone
  module: etcsim_rbc.occupancy
  sound: 'if self._rears.places:'
  defective: 'if False:'
  scenario: parting
  caught: [authority_beyond_route, rbc]
- part: RBC
  defect: An ambiguous sub-section becomes free behind its train
  module: etcsim_rbc.hybrid.transitions
  sound: '"10A", _S.AMBIGUOUS, _S.UNKNOWN,'
  defective: '"10A", _S.AMBIGUOUS, _S.FREE,'
  scenario: parting-hybrid
  caught: [authority_beyond_route, rbc]
- part: RBC
  defect: The train ahead is not looked for
  module: etcsim_rbc.limits
  sound: 'if end.danger_m > way.clear_m:'
  defective: 'if False:'
  scenario: following
  level: 3
  caught: [authority_beyond_route, rbc]
- part: RBC
  defect: An authority runs on into the next area without its offer
  module: etcsim_rbc.limits
  sound: 'if offered is None:'
  defective: "if offered is None or offered.at_m < end.at_m:\n                return end\n            if False:"
  scenario: two-rbcs
  caught: [authority_beyond_route, rbc]
- part: RBC
  defect: A stale authority is repeated after a shortening
  module: etcsim_rbc.shortening
  sound: train.authority.end = visit.ceiling
  defective: train.authority.handle(AuthorityEvent.OUTDATED)
  scenario: dispatcher
  caught: [authority_beyond_route, rbc]
- part: RBC
  defect: A route is given back without asking the train
  module: etcsim_rbc.shortening
  sound: 'elif visit.granted_m <= to_m + SAME_PLACE_M and not _may_hold_anothers(train):'
  defective: 'elif True:'
  scenario: dispatcher
  caught: [authority_beyond_route, rbc]
- part: RBC
  defect: Restrictions are ignored
  module: etcsim_rbc.centre
  sound: self._composer.restrict(envelope.restriction)
  defective: pass
  scenario: dispatcher
  caught: [restriction_not_sent, rbc]
- part: RBC
  defect: A restriction is sent 10 km/h too high
  module: etcsim_rbc.composer
  sound: each.id, each.speed_ms
  defective: each.id, each.speed_ms + 10 / 3.6
  scenario: dispatcher
  caught: [restriction_not_sent, rbc]
- part: RBC
  defect: A restriction is sent for the other direction
  module: etcsim_rbc.composer
  sound: to_m, speed_ms, validity=validity)
  defective: to_m, speed_ms, validity=Validity(1 - validity))
  scenario: dispatcher
  caught: [restriction_not_sent, rbc]
- part: RBC
  defect: An emergency stop is not passed on
  module: etcsim_rbc.emergency
  sound: link.send(partial(UnconditionalEmergencyStop, stop.identity), now_ms, stop.topic)
  defective: pass
  scenario: dispatcher
  caught: [emergency_stop_not_sent, rbc]
- part: LEU
  defect: The danger point is 50 m too far
  module: etcsim.railway.signalling.reach
  sound: _tidy(self.supervised.length_m))
  defective: _tidy(self.supervised.length_m + 50))
  scenario: following
  level: 1
  caught: [authority_beyond_route, leu]
- part: LEU
  defect: The end of authority is 20 m beyond the signal
  module: etcsim.railway.signalling.reach
  sound: end_m = _tidy(self.path.length_m)
  defective: end_m = _tidy(self.path.length_m + 20)
  scenario: following
  level: 1
  caught: [authority_beyond_route, leu]
- part: LEU
  defect: A telegram stays at proceed when its signal goes back to stop
  module: etcsim_leu.core
  sound: = tuple(envelope.aspect.routes)
  defective: = tuple(envelope.aspect.routes) or self._aspects.get(envelope.aspect.signal, ())
  scenario: following
  level: 1
  caught: [authority_beyond_route, leu]
- part: LEU
  defect: Restrictions are ignored
  module: etcsim_leu.core
  sound: self._restrictions[envelope.restriction.id] = envelope.restriction
  defective: pass
  scenario: dispatcher
  level: 1
  caught: [restriction_not_sent, leu]
- part: LEU
  defect: A restriction ends 100 m early
  module: etcsim_leu.composer
  sound: each.id, from_m, to_m, each.speed_ms
  defective: each.id, from_m, to_m - 100, each.speed_ms
  scenario: dispatcher
  level: 1
  caught: [restriction_not_sent, leu]
- part: LEU
  defect: Gradients are given as for the other direction
  module: etcsim_leu.composer
  sound: describer.gradients(path,
  defective: describer.gradients(path.reversed(),
  scenario: following
  level: 1
  caught: [track_misdescribed, leu]
- part: Interlocking
  defect: A route is locked over sections that another route holds
  module: etcsim_interlocking.vital.interlocking
  sound: refusal = self.sections.refusal(footprint, calling_on=calling_on, shared=shared)
  defective: refusal = None
  scenario: following
  caught: [authority_beyond_route, interlocking]
- part: Interlocking
  defect: A route counts as set while its points are still moving
  module: etcsim_interlocking.vital.interlocking
  sound: ' and self._points.are_detected(locking.route):'
  defective: ':'
  scenario: crossing
  caught: [authority_beyond_route, interlocking]
- part: Interlocking
  defect: Points are not thrown, but count as detected
  module: etcsim_interlocking.vital.points
  sound: "state.called, state.detected = needed, None\n                throws.append((name, needed))"
  defective: state.called, state.detected = needed, needed
  scenario: crossing
  caught: [authority_beyond_route, interlocking]
- part: Interlocking
  defect: The overlap is not locked or proved clear
  module: etcsim.railway.signalling.footprint
  sound: overlap = self._spans(route.overlap, length_m)
  defective: overlap = ()
  scenario: following
  caught: [authority_beyond_route, interlocking]
- part: Interlocking
  defect: A cancelled route is released without approach locking
  module: etcsim_interlocking.vital.approach
  sound: "        if not approach:\n"
  defective: "        if True:\n"
  scenario: dispatcher
  level: 1
  caught: [authority_beyond_route, interlocking]
- part: Interlocking
  defect: An emergency stop leaves the signals clear
  module: etcsim_interlocking.traffic.dispatcher
  sound: journey.hold = "the dispatcher has stopped it"
  defective: pass
  scenario: dispatcher
  level: 1
  caught: [emergency_stop_not_sent, interlocking]
- part: Interlocking
  defect: The LEU is not told of a restriction
  module: etcsim_interlocking.traffic.dispatcher
  sound: 'for receiver in (LEU, RBC):'
  defective: 'for receiver in (RBC,):'
  scenario: dispatcher
  level: 1
  caught: [restriction_not_sent, leu]
- part: Engineering
  defect: The danger point is 50 m too far
  module: etcsim.railway.engineering.signaller
  sound: wanted_m = signal.s_m + (
  defective: wanted_m = signal.s_m + 50 + (
  scenario: following
  caught: [authority_beyond_route, rbc]
- part: Engineering
  defect: A speed step is left out
  module: etcsim.railway.description.profiles
  sound: Limit.of(s, up)) for s in t.speeds]
  defective: Limit.of(s, up)) for s in t.speeds[::2]]
  scenario: following
  caught: [track_misdescribed, rbc]
- part: Engineering
  defect: A falling gradient is left out
  module: etcsim.railway.description.profiles
  sound: math.floor(sign * g.permille)
  defective: max(math.floor(sign * g.permille), 0)
  scenario: following
  caught: [track_misdescribed, rbc]
- part: Engineering
  defect: The speed over points is left out
  module: etcsim.railway.description.profiles
  sound: 'if passage.speed_ms < math.inf:'
  defective: 'if False:'
  scenario: crossing
  caught: [track_misdescribed, rbc]
- part: Engineering
  defect: A limit ends at the front of the train, not at its rear
  module: etcsim.railway.description.describer
  sound: each.speed_ms, True, each.categories
  defective: each.speed_ms, False, each.categories
  scenario: following
  level: 1
  caught: [track_misdescribed, leu]
- part: Engineering
  defect: A failed level crossing is sent as protected
  module: etcsim.railway.description.features
  sound: self._protected[crossing] = protected
  defective: self._protected[crossing] = True
  scenario: features
  caught: [restriction_not_sent, rbc]
- part: Engineering
  defect: A failed level crossing is sent 100 m too far on
  module: etcsim.railway.description.features
  sound: identity, it.from_m, it.to_m, rule
  defective: identity, it.from_m + 100, it.to_m + 100, rule
  scenario: features
  level: 1
  caught: [restriction_not_sent, leu]
- part: Engineering
  defect: Low adhesion is not sent
  module: etcsim.railway.description.features
  sound: _Row(("low_adhesion",),
  defective: _Row((),
  scenario: features
  caught: [track_misdescribed, rbc]
