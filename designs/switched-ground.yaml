formatVersion: 1
name: switched-ground
description: "7.94:1 at 3 angles out to 60°, tuned by coupling and a switched ground plane. MISSES its limits: predicted
  VSWR 6.711 and efficiency 0.444 at worst."
madeBy: tcda design optimize --band 630MHz:5GHz --scan 60 --layer none --ground switched --coupling SMV2020 --bound
  substrateDeg=164 --height 80mm --three-angles --starts 4
band:
  lowHz: 0.63GHz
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
  superstrateDeg: 88.1
  substrateDeg: 164
  substrateMode: tem
  dipoleH: 4.256nH
  balun:
    openOhm: 14.72
    openDeg: 27.59
    shortOhm: 199.9
    shortDeg: 73.1
  layer: null
  layer2: null
  screenDeg: 78.79
groups:
  - name: coupling
    diode: SMV2020-079
    minV: 0
    maxV: 20
  - name: ground
    minV: 0
    maxV: 5
    kind: switch
