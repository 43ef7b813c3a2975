# Runs as it is, with no hardware: tcda calibrate --rig examples/calibration/rig.yaml
# An emulated QDAC-II biases a simulated array whose diodes are off their datasheets, and an emulated LiteVNA reads it.
formatVersion: 1
name: calibration-example
design: wide70
sources:
  - { name: qdac, driver: qdac2, port: emulator }
channels:
  - { name: layer-a, group: layer, source: qdac, output: 1, amplifierGain: 2, maxV: 15 }
  - { name: layer-b, group: layer, source: qdac, output: 2, amplifierGain: 2, maxV: 15 }
  - { name: tips-a, group: coupling, source: qdac, output: 3, amplifierGain: 2, maxV: 15 }
  - { name: tips-b, group: coupling, source: qdac, output: 4, amplifierGain: 2, maxV: 15 }
analyser: { driver: litevna, port: emulator, attachment: divider }
simulation:
  seed: 2
  hiddenErrors: true
  # To see a refusal:
  # faults: [{ channel: layer-b, fault: dead-channel }]
