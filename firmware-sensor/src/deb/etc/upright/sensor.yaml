# The sensor node. After a change: sudo systemctl restart upright-sensor
# docs/hardware.md describes every key. Pins are GPIO numbers, and units are SI.
version: 1

# The base station, by a name that was given to `upright-base credentials --host`.
broker: base.local
# This node's file from that command. Only the user upright may be able to read it.
credentials: /etc/upright/sensor-login.yaml
# As in the base station's scenario.
cell: lab
plant: rig

# A Quanser IP02 on two LS7366R counters. The other types:
#   {type: as5048a, select: 1}
#   {type: as5600, bus: 1}
#   {type: quadrature, a: 20, b: 21, counts_per_turn: 2000}
cart: {type: ls7366r, select: 0, counts_per_turn: 4096, metres_per_turn: 0.093184}
# A Furuta pendulum has an arm in its place:
#   arm: {type: ls7366r, select: 0, counts_per_turn: 2048}
pole: {type: ls7366r, select: 1, counts_per_turn: 4096}

# If true, a node that starts without its place homes the rig once you have pushed the cart to the
# right end and then to the left, with the pole hanging. Encoders that lose their place when the
# node stops need it.
home_at_start: false
