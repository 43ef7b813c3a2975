formatVersion: 1
name: wide60
description: 6.41:1 out to 60°, tuned by coupling and layer. Predicted VSWR 2.408 and efficiency 0.702 at worst.
madeBy: tcda design optimize --scan 60 --band 780MHz:5GHz
band:
  lowHz: 0.78GHz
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
  superstrateDeg: 68.82
  substrateDeg: 82.47
  substrateMode: tem
  dipoleH: 2.904nH
  balun:
    openOhm: 30.46
    openDeg: 63.27
    shortOhm: 165.9
    shortDeg: 78.23
  layer:
    depthDeg: 9.016
    wireH: 6.079nH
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
