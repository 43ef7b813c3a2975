formatVersion: 1
name: wide60-max
description: 6.64:1 out to 60°, tuned by coupling and layer. Predicted VSWR 2.496 and efficiency 0.701 at worst.
madeBy: tcda design optimize --from wide60 --refine --widest --layer MAVR-011020,series=2 --starts 1
band:
  lowHz: 0.7529GHz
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
  superstrateDeg: 73.38
  substrateDeg: 81.75
  substrateMode: tem
  dipoleH: 2.979nH
  balun:
    openOhm: 27.35
    openDeg: 59.81
    shortOhm: 172.6
    shortDeg: 77.59
  layer:
    depthDeg: 9.001
    wireH: 2.531nH
groups:
  - name: coupling
    diode: SMV1231-079
    minV: 0
    maxV: 15
  - name: layer
    diode: MAVR-011020-1411
    series: 2
    minV: 0
    maxV: 15
