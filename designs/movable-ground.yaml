formatVersion: 1
name: movable-ground
description: 8.33:1 out to 60°, tuned by coupling and a movable ground plane. Predicted VSWR 2.492 and efficiency 0.736 at worst.
madeBy: tcda design optimize --band 600MHz:5GHz --scan 60 --layer none --ground movable --coupling SMV2020 --height 80mm
  --starts 2
band:
  lowHz: 0.6GHz
  highHz: 5GHz
maxScanDeg: 60
vswrLimit: 2.5
efficiencyFloor: 0.7
pitchM: 23mm
circuit:
  feedOhm: 100
  cellOhm: 188
  referenceHz: 2.5GHz
  superstrateEps: 1.7
  superstrateDeg: 90.72
  substrateDeg: 165
  substrateMode: tem
  dipoleH: 2.971nH
  balun:
    openOhm: 33.58
    openDeg: 74.17
    shortOhm: 199.9
    shortDeg: 73.93
  layer: null
  layer2: null
groups:
  - name: coupling
    diode: SMV2020-079
    minV: 0
    maxV: 20
  - name: ground
    minV: 0
    maxV: 5
    kind: positioner
    minHeightM: 13.74mm
    maxHeightM: 54.96mm
