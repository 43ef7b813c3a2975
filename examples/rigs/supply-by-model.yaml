# A bench supply that the scpi driver knows by its model; docs/bench/drivers.md lists them.
# Set the current limits low at the front panel. The controller switches each output on once it has set the safe bias.
# Put in your port, such as tcp://192.168.1.20:5555, or `emulator`.
formatVersion: 1
design: wide70
sources:
  - { name: supply, driver: scpi, model: DP832, port: /dev/ttyUSB0 }
timing:
  settleMs: 300 # a supply's output capacitor discharges slowly; measure yours
channels:
  - { name: layer, group: layer, source: supply, output: 1, maxV: 15 }
  - { name: tips, group: coupling, source: supply, output: 2, maxV: 15 }
