# Does a late train pass its delay on to the next? `etcsim study docs/examples/study.yaml`
format: 1
scenario: timetable.yaml
seeds: 20
variants:
  L2: {level: 2}
  short blocks: {level: 2, set: {tracks.main.signals.every_m: 900}}
  hybrid: {level: 3, set: {engineering.hybrid_level_3: true}}
  moving block: {level: 3}
