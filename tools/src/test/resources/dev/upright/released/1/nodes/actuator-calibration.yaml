# Written by calibrate.
version: 1
dead_band_left: 0.0
dead_band_right: 0.0
sign: 1
