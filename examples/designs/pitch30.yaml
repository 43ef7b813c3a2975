formatVersion: 1
name: pitch30
description: 4.55:1 out to 70°, tuned by coupling. Predicted VSWR 2.477 and efficiency 0.716 at worst.
band:
  lowHz: 1.1GHz
  highHz: 5GHz
maxScanDeg: 70
vswrLimit: 2.5
efficiencyFloor: 0.7
pitchM: 30mm
geometry:
  feedOhm: 100
  referenceHz: 2.5GHz
  heightM: 26.35mm
  slab:
    thicknessM: 16.64mm
    eps: 1.7
  dipole:
    widthM: 16.44mm
    feedGapM: 3.076mm
    tipGapM: 4.6mm
  layer: null
  feed: post
  balun:
    openOhm: 42.57
    openDeg: 70.94
    shortOhm: 195.6
    shortDeg: 42.86
groups:
  - name: coupling
    diode: BB857
    series: 3
    minV: 1
    maxV: 28
