version: 1
bridge:
  dir: 23
  enable: 22
  limit_switches: [16, 26]
  pwm: 12
  type: pwm-dir
broker: 127.0.0.1:18861
calibration: actuator-calibration.yaml
cell: lab
emulator: 17366
motor:
  back_emf: 4.0
  gain: 1.6666666666666667
  supply: 12.0
period: 0.01
plant: rig
