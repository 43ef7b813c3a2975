formatVersion: 1
name: etched60
description: 6.33:1 out to 60°, tuned by coupling and layer. Predicted VSWR 2.466 and efficiency 0.702 at worst. Holds
  its tolerance.
madeBy: tcda design optimize --from etched70 --scan 60 --band 790MHz:5GHz --layer MAVR-011020,series=3 --tolerance
  etchM=0.05mm,heightM=0.2mm,eps=0.05 --starts 1
band:
  lowHz: 0.79GHz
  highHz: 5GHz
maxScanDeg: 60
vswrLimit: 2.5
efficiencyFloor: 0.7
pitchM: 23mm
geometry:
  feedOhm: 100
  referenceHz: 2.5GHz
  heightM: 25.69mm
  slab:
    thicknessM: 21.5mm
    eps: 1.7
  dipole:
    widthM: 5.231mm
    feedGapM: 1mm
    tipGapM: 1mm
  layer:
    depthM: 1.004mm
    widthM: 3.778mm
    offsetM: 11.5mm
    gapM: 2.4mm
  feed: post
  balun:
    openOhm: 10.33
    openDeg: 27.12
    shortOhm: 175.8
    shortDeg: 67.67
groups:
  - name: coupling
    diode: SMV1231-079
    minV: 0
    maxV: 15
  - name: layer
    diode: MAVR-011020-1411
    series: 3
    minV: 0
    maxV: 15
