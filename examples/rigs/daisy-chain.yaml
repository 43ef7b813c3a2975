# Each row's 24 layer diodes (8 half cells of 3) are in DC series, so one line at up to 24 × 15 V = 360 V biases the row.
# A high-voltage box drives those lines. The tips have a low-voltage box, which
# reads back more finely. Each box is pinned by its id, so swapped cables are refused. Put in your ports and ids.
formatVersion: 1
design: wide70
sources:
  - { name: hv, driver: stahl, port: COM3, identity: HV014, fullScaleV: 400, polarity: unipolar, outputs: 8 }
  - { name: lv, driver: stahl, port: COM4, identity: BS123, fullScaleV: 20, polarity: bipolar, outputs: 8 }
channels:
  - { name: layer-1, group: layer, row: 1, source: hv, output: 1, diodesInBiasChain: 24, maxV: 360 }
  - { name: layer-2, group: layer, row: 2, source: hv, output: 2, diodesInBiasChain: 24, maxV: 360 }
  - { name: layer-3, group: layer, row: 3, source: hv, output: 3, diodesInBiasChain: 24, maxV: 360 }
  - { name: layer-4, group: layer, row: 4, source: hv, output: 4, diodesInBiasChain: 24, maxV: 360 }
  - { name: layer-5, group: layer, row: 5, source: hv, output: 5, diodesInBiasChain: 24, maxV: 360 }
  - { name: layer-6, group: layer, row: 6, source: hv, output: 6, diodesInBiasChain: 24, maxV: 360 }
  - { name: layer-7, group: layer, row: 7, source: hv, output: 7, diodesInBiasChain: 24, maxV: 360 }
  - { name: layer-8, group: layer, row: 8, source: hv, output: 8, diodesInBiasChain: 24, maxV: 360 }
  - { name: tips-1, group: coupling, row: 1, source: lv, output: 1, maxV: 15 }
  - { name: tips-2, group: coupling, row: 2, source: lv, output: 2, maxV: 15 }
  - { name: tips-3, group: coupling, row: 3, source: lv, output: 3, maxV: 15 }
  - { name: tips-4, group: coupling, row: 4, source: lv, output: 4, maxV: 15 }
  - { name: tips-5, group: coupling, row: 5, source: lv, output: 5, maxV: 15 }
  - { name: tips-6, group: coupling, row: 6, source: lv, output: 6, maxV: 15 }
  - { name: tips-7, group: coupling, row: 7, source: lv, output: 7, maxV: 15 }
  - { name: tips-8, group: coupling, row: 8, source: lv, output: 8, maxV: 15 }
