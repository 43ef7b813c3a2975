# One QDAC-II. It reaches 10 V, so each output has a ×2 amplifier. Put in your port, tcp://HOST:5025, or `emulator`.
formatVersion: 1
design: wide70
sources:
  - { name: qdac, driver: qdac2, port: /dev/ttyUSB0 }
channels:
  - { name: layer, group: layer, source: qdac, output: 1, amplifierGain: 2, maxV: 15 }
  - { name: tips, group: coupling, source: qdac, output: 2, amplifierGain: 2, maxV: 15 }
