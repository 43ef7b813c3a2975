formatVersion: 1
name: wide70-two-layer
description: 5.34:1 out to 70°, tuned by coupling, layer and layer2. Predicted VSWR 2.495 and efficiency 0.700 at worst.
madeBy: tcda design optimize --band 933MHz:5GHz --widest --layer2 MAVR-011020,series=3 --starts 1
band:
  lowHz: 0.936GHz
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
  superstrateDeg: 90.1
  substrateDeg: 72.13
  substrateMode: tem
  dipoleH: 2.396nH
  balun:
    openOhm: 10.31
    openDeg: 16.04
    shortOhm: 199.8
    shortDeg: 56.39
  layer:
    depthDeg: 9.028
    wireH: 2.546nH
  layer2:
    depthDeg: 18.56
    wireH: 1.905nH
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
  - name: layer2
    diode: MAVR-011020-1411
    series: 3
    minV: 0
    maxV: 15
