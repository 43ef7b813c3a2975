formatVersion: 1
name: layer60
description: 6.62:1 out to 60°, tuned by coupling and layer. Predicted VSWR 2.373 and efficiency 0.702 at worst.
band:
  lowHz: 0.755GHz
  highHz: 5GHz
maxScanDeg: 60
vswrLimit: 2.5
efficiencyFloor: 0.7
pitchM: 23mm
geometry:
  feedOhm: 78
  referenceHz: 2.5GHz
  heightM: 25.49mm
  slab:
    thicknessM: 21.69mm
    eps: 1.7
  dipole:
    widthM: 10.69mm
    feedGapM: 0.5146mm
    tipGapM: 4.6mm
  layer:
    depthM: 1.025mm
    widthM: 2.481mm
    offsetM: 11.5mm
    gapM: 3.2mm
  feed: post
  balun:
    openOhm: 25.08
    openDeg: 69.1
    shortOhm: 176.4
    shortDeg: 57.09
groups:
  - name: coupling
    diode: BB857
    series: 3
    minV: 1
    maxV: 28
  - name: layer
    diode: MAVR-011020-1411
    series: 4
    parallel: 3
    minV: 0
    maxV: 15
