# A home-made bias board (docs/bench/bias-board.md): an Uno and an LTC2688, whose outputs count from 0.
# It gives 0 to 10 V, so each output has a ×2 amplifier. Put in your port, from `tcda ports`, or `emulator`.
formatVersion: 1
design: wide70
sources:
  - { name: board, driver: bias-board, port: /dev/ttyACM0 }
channels:
  - { name: layer, group: layer, source: board, output: 0, amplifierGain: 2, maxV: 15 }
  - { name: tips, group: coupling, source: board, output: 1, amplifierGain: 2, maxV: 15 }
