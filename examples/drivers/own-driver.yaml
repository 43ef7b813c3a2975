# A rig for the driver that own-driver.mjs registers.
formatVersion: 1
design: wide70
sources:
  - { name: box, driver: my-box, port: tcp://127.0.0.1:5025 }
channels:
  - { name: layer, group: layer, source: box, output: 1, amplifierGain: 2, maxV: 15 }
  - { name: tips, group: coupling, source: box, output: 2, amplifierGain: 2, maxV: 15 }
