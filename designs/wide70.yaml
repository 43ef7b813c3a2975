formatVersion: 1
name: wide70
description: 5.20:1 out to 70°, tuned by coupling and layer. Predicted VSWR 2.419 and efficiency 0.701 at worst.
madeBy: tcda design optimize --band 961.5MHz:5GHz --spare 0.4V
band:
  lowHz: 0.9615GHz
  highHz: 5GHz
maxScanDeg: 70
vswrLimit: 2.5
efficiencyFloor: 0.7
pitchM: 23mm
circuit:
  feedOhm: 100
  cellOhm: 188
  referenceHz: 2.5GHz
  superstrateEps: 1.7
  superstrateDeg: 88.37
  substrateDeg: 72.94
  substrateMode: tem
  dipoleH: 2.356nH
  balun:
    openOhm: 10
    openDeg: 15.29
    shortOhm: 199.9
    shortDeg: 55.53
  layer:
    depthDeg: 9.005
    wireH: 7.03nH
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
