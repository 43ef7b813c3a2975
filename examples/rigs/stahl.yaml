# One Stahl box, with every diode biased directly. Put in your port, from `tcda ports`, or `emulator`.
formatVersion: 1
design: wide70
sources:
  # Once `tcda doctor` has shown the box's id, add it, as `identity: BS123`, and any other box is refused.
  - { name: box, driver: stahl, port: /dev/ttyUSB0, baud: 115200 }
channels:
  - { name: layer, group: layer, source: box, output: 1, maxV: 15 }
  - { name: tips, group: coupling, source: box, output: 2, maxV: 15 }
