version: 1
broker: 127.0.0.1:18861
calibration: sensor-calibration.yaml
cart:
  counts_per_turn: 4096
  metres_per_turn: 0.093184
  select: 0
  type: ls7366r
cell: lab
emulator: 17366
plant: rig
pole:
  counts_per_turn: 4096
  select: 1
  type: ls7366r
