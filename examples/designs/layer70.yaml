formatVersion: 1
name: layer70
description: 5.41:1 out to 70°, tuned by coupling and layer. Predicted VSWR 2.497 and efficiency 0.702 at worst.
band:
  lowHz: 0.925GHz
  highHz: 5GHz
maxScanDeg: 70
vswrLimit: 2.5
efficiencyFloor: 0.7
pitchM: 23mm
geometry:
  feedOhm: 100
  referenceHz: 2.5GHz
  heightM: 24.49mm
  slab:
    thicknessM: 22.7mm
    eps: 1.7
  dipole:
    widthM: 8.639mm
    feedGapM: 0.5118mm
    tipGapM: 4.6mm
  layer:
    depthM: 1.013mm
    widthM: 3.119mm
    offsetM: 11.5mm
    gapM: 3.2mm
  feed: post
  balun:
    openOhm: 36.65
    openDeg: 70.07
    shortOhm: 165.5
    shortDeg: 59.15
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
