# An emulated bench: two serial sources and a LiteVNA, on a coupler at one embedded element.
formatVersion: 1
name: hil-example
design: wide70-start
sources:
  - { name: hv, driver: stahl, port: emulator, baud: 115200, fullScaleV: 20, outputs: 4 }
  - { name: qdac, driver: qdac2, port: emulator }
channels:
  - { name: layer, group: layer, source: hv, output: 1, maxV: 15 }
  - { name: tips, group: coupling, source: qdac, output: 1, amplifierGain: 2, maxV: 15 }
analyser: { driver: litevna, port: emulator, attachment: coupler, points: 101, fixture: { lossDb: 1, delayS: 2ns } }
simulation:
  seed: 1
  # About what is left after a calibration.
  hiddenErrors:
    {
      capacitance: 0.01,
      parasiticF: 0.2fF,
      curveShape: 0.01,
      resistance: 0.05,
      rowSpread: 0.005,
      gain: 0.003,
      offsetV: 0.005,
      fixtureLossDb: 0.05,
      fixtureDelayS: 1ps,
      mismatchDb: -50,
      noiseDb: -50,
    }
