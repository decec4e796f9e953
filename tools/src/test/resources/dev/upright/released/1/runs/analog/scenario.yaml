version: 1
cell: lab
duration: 0.3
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
period: 0.01
link:
  type: analog
  max_power_dbm: 20
  noise_dbm: -20
  snr_threshold_db: 30
plants:
  - name: p
    count: 2
    start: [0, 0, 0.1, 0]
    lqr:
      q: [10, 1, 100, 1]
      r: [0.1]
    model:
      type: cart-pole
      cart_mass: 0.5
      pole_mass: 0.2
      pole_center: 0.3
      pole_inertia: 0.006
      cart_damping: 0.1
      pole_damping: 0
      dry_friction: 0
      max_force: 10
      track_length: 1.0
      force_noise: 0.05
      torque_noise: 0.002
      position_step: 2.275e-5
      angle_step: 0.001533981
