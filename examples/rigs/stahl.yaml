# One Stahl BS box, with every diode biased directly. Put in your port, from `tcda ports`, or `emulator`.
formatVersion: 1
design: wide70
sources:
  # The range is optional. With it, the rig is checked when it loads, and any other box is refused.
  - { name: bs, driver: stahl, port: /dev/ttyUSB0, baud: 115200, fullScaleV: 20, polarity: bipolar }
channels:
  - { name: layer, group: layer, source: bs, output: 1, maxV: 15 }
  - { name: tips, group: coupling, source: bs, output: 2, maxV: 15 }
