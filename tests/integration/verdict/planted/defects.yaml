# Each entry replaces the text `sound` in a module by `defective`. `caught` is the kind of the first
# violation on the scenario, and who is at fault. docs/monitor.md has the same list.
- part: LEU
  defect: The danger point is 50 m too far
  module: etcsim_leu.authority
  sound: DangerPoint(_tidy(self.supervised.length_m), speed)
  defective: DangerPoint(_tidy(self.supervised.length_m + 50), speed)
  scenario: following
  level: 1
  caught: [authority_beyond_route, leu]
- part: LEU
  defect: The end of authority is 20 m beyond the signal
  module: etcsim_leu.authority
  sound: Section(_tidy(self.path.length_m))
  defective: Section(_tidy(self.path.length_m + 20))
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
- part: Engineering
  defect: A speed step is left out
  module: etcsim.railway.description.profiles
  sound: Limit.of(s)) for s in t.speeds]
  defective: Limit.of(s)) for s in t.speeds[::2]]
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
  sound: "if passage.speed_ms < math.inf:"
  defective: "if False:"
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
