formatVersion: 1
name: slab60
description: 6.92:1 out to 60°, tuned by coupling. Predicted VSWR 2.493 and efficiency 0.702 at worst.
band:
  lowHz: 0.7221GHz
  highHz: 5GHz
maxScanDeg: 60
vswrLimit: 2.5
efficiencyFloor: 0.7
pitchM: 23mm
geometry:
  feedOhm: 100
  referenceHz: 2.5GHz
  heightM: 26.9mm
  slab:
    thicknessM: 12.08mm
    eps: 3.172
  dipole:
    widthM: 11.02mm
    feedGapM: 2.141mm
    tipGapM: 4.6mm
  layer: null
  feed: post
  balun:
    openOhm: 30.46
    openDeg: 81.14
    shortOhm: 190.3
    shortDeg: 63.78
groups:
  - name: coupling
    diode: BB857
    series: 3
    minV: 1
    maxV: 28
