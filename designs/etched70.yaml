formatVersion: 1
name: etched70
description: 4.90:1 out to 70°, tuned by coupling. Predicted VSWR 2.482 and efficiency 0.760 at worst. Holds its tolerance.
madeBy: tcda design optimize --from etched70 --band 1.02GHz:5GHz --tolerance etchM=0.05mm,heightM=0.1mm --starts 1
band:
  lowHz: 1.02GHz
  highHz: 5GHz
maxScanDeg: 70
vswrLimit: 2.5
efficiencyFloor: 0.7
pitchM: 23mm
geometry:
  feedOhm: 100
  referenceHz: 2.5GHz
  heightM: 26.11mm
  slab:
    thicknessM: 17.77mm
    eps: 1.7
  dipole:
    widthM: 4.014mm
    feedGapM: 1mm
    tipGapM: 1mm
  layer: null
  feed: post
  balun:
    openOhm: 11.35
    openDeg: 17.5
    shortOhm: 199.9
    shortDeg: 49.42
groups:
  - name: coupling
    diode: SMV1231-079
    minV: 0
    maxV: 15
