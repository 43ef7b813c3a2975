formatVersion: 1
name: wide60
description: 6.41:1 out to 60°, tuned by coupling and layer. Predicted VSWR 2.408 and efficiency 0.700 at worst.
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
  superstrateDeg: 68.75
  substrateDeg: 82.48
  substrateMode: tem
  dipoleH: 2.897nH
  balun:
    openOhm: 30.34
    openDeg: 62.91
    shortOhm: 165.8
    shortDeg: 78.2
  layer:
    depthDeg: 9.001
    wireH: 6.864nH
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
