# A Rohde & Schwarz HMP4040 bench supply. For another supply, change the identity, the range and the commands.
# Set the current limits low and switch the outputs on at the front panel. Put in your port, or `emulator`.
formatVersion: 1
design: wide70
sources:
  - name: supply
    driver: scpi
    port: /dev/ttyUSB0
    baud: 115200
    rtscts: true
    identity: HMP4040
    outputs: 4
    maxV: 32
    stepV: 0.001
    commands:
      select: INST:NSEL {output}
      set: VOLT {volts}
      read: MEAS:VOLT?
timing:
  settleMs: 300 # a supply's output capacitor discharges slowly; measure yours
channels:
  - { name: layer, group: layer, source: supply, output: 1, maxV: 15 }
  - { name: tips, group: coupling, source: supply, output: 2, maxV: 15 }
