# Which signalling does the corridor need? docs/corridor.md takes this study to a conclusion.
format: 1
scenario: ../../config/corridor.yaml
seeds: 20
variants:
  today: {level: 2}
  short blocks:
    level: 2
    set:
      tracks.up1.signals.every_m: 1050
      tracks.down1.signals.every_m: 1050
      tracks.up2.signals.every_m: 1050
      tracks.down2.signals.every_m: 1050
      tracks.up3.signals.every_m: 1050
      tracks.down3.signals.every_m: 1050
  hybrid: {level: 3, set: {engineering.hybrid_level_3: true}}
  moving block: {level: 3}
