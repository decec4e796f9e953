# Written by calibrate.
version: 1
cart:
  home: 0
  sign: 1
  step: 2.275E-5
  type: ls7366r
pole:
  home: 0
  sign: 1
  step: 0.001533981
  type: ls7366r
travel: 0.814
