# Runs as it is, with no hardware: tcda serve --rig examples/rigs/emulated.yaml --trace
# Each box is an emulator behind a pseudo-terminal (a loopback port without socat), wired to the simulated 8 × 8 array.
formatVersion: 1
design: wide70
sources:
  - { name: hv, driver: stahl, port: emulator, baud: 115200, fullScaleV: 400, polarity: unipolar, outputs: 8 }
  - { name: qdac, driver: qdac2, port: emulator }
channels:
  - { name: layer-1, group: layer, row: 1, source: hv, output: 1, diodesInBiasChain: 24, maxV: 360 }
  - { name: layer-2, group: layer, row: 2, source: hv, output: 2, diodesInBiasChain: 24, maxV: 360 }
  - { name: layer-3, group: layer, row: 3, source: hv, output: 3, diodesInBiasChain: 24, maxV: 360 }
  - { name: layer-4, group: layer, row: 4, source: hv, output: 4, diodesInBiasChain: 24, maxV: 360 }
  - { name: layer-5, group: layer, row: 5, source: hv, output: 5, diodesInBiasChain: 24, maxV: 360 }
  - { name: layer-6, group: layer, row: 6, source: hv, output: 6, diodesInBiasChain: 24, maxV: 360 }
  - { name: layer-7, group: layer, row: 7, source: hv, output: 7, diodesInBiasChain: 24, maxV: 360 }
  - { name: layer-8, group: layer, row: 8, source: hv, output: 8, diodesInBiasChain: 24, maxV: 360 }
  - { name: tips-1, group: coupling, row: 1, source: qdac, output: 1, amplifierGain: 2, maxV: 15 }
  - { name: tips-2, group: coupling, row: 2, source: qdac, output: 2, amplifierGain: 2, maxV: 15 }
  - { name: tips-3, group: coupling, row: 3, source: qdac, output: 3, amplifierGain: 2, maxV: 15 }
  - { name: tips-4, group: coupling, row: 4, source: qdac, output: 4, amplifierGain: 2, maxV: 15 }
  - { name: tips-5, group: coupling, row: 5, source: qdac, output: 5, amplifierGain: 2, maxV: 15 }
  - { name: tips-6, group: coupling, row: 6, source: qdac, output: 6, amplifierGain: 2, maxV: 15 }
  - { name: tips-7, group: coupling, row: 7, source: qdac, output: 7, amplifierGain: 2, maxV: 15 }
  - { name: tips-8, group: coupling, row: 8, source: qdac, output: 8, amplifierGain: 2, maxV: 15 }
