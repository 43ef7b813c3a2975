# One OpenDACs box, whose outputs count from 0. It reaches 10 V, so each output has a ×2 amplifier.
# Put in your port, from `tcda ports`, or `emulator`.
formatVersion: 1
design: wide70
sources:
  # With ADC inputs 0 and 1 wired to outputs 0 and 1, add `readBack: adc` to measure them.
  - { name: dac, driver: opendacs, port: /dev/ttyACM0 }
channels:
  - { name: layer, group: layer, source: dac, output: 0, amplifierGain: 2, maxV: 15 }
  - { name: tips, group: coupling, source: dac, output: 1, amplifierGain: 2, maxV: 15 }
