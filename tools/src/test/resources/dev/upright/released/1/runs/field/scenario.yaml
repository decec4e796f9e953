version: 1
cell: lab
duration: 2.0
seed: 1
scheduler: value
predictor: gp-dynamics
alarms: false
budget:
  states: 1
  commands: 1
hold:
  angle: 0.05
  after: 5
link:
  delay_slots: [0, 0]
  loss: 0.05
  signalling_loss: 0
  type: packet
period: 0.01
plants:
  - lqr:
      q: [10, 1, 100, 1]
      r: [0.1]
    model:
      angle_step: 0.001533981
      cart_damping: 4.3
      cart_mass: 0.703
      max_force: 10
      pole_center: 0.3302
      pole_damping: 0.0024
      pole_inertia: 0.00788
      pole_mass: 0.23
      position_step: 2.275e-05
      track_length: 0.814
      type: cart-pole
    name: rig
    real: true
    start: [0, 0, 0.05, 0]
