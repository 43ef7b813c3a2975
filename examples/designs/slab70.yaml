formatVersion: 1
name: slab70
description: 5.35:1 out to 70°, tuned by coupling and layer. Predicted VSWR 2.495 and efficiency 0.702 at worst.
madeBy: tcda design optimize --from slab70.yaml --band 935MHz:5GHz --bound slabEps=1:4 --bound feedGapM=0.5mm:3mm
  --bound layerGapM=0.8mm:9mm --bound layerDepthM=3mm:30mm --refine --widest --starts 1
band:
  lowHz: 0.935GHz
  highHz: 5GHz
maxScanDeg: 70
vswrLimit: 2.5
efficiencyFloor: 0.7
pitchM: 23mm
geometry:
  feedOhm: 100
  referenceHz: 2.5GHz
  heightM: 23.8mm
  slab:
    thicknessM: 19.63mm
    eps: 1.988
  dipole:
    widthM: 9.443mm
    feedGapM: 0.7688mm
    tipGapM: 4.6mm
  layer:
    depthM: 3.005mm
    widthM: 0.4624mm
    offsetM: 11.5mm
    gapM: 6.407mm
  feed: post
  balun:
    openOhm: 37.31
    openDeg: 73.86
    shortOhm: 178.4
    shortDeg: 54.59
groups:
  - name: coupling
    diode: BB857
    series: 3
    minV: 1
    maxV: 28
  - name: layer
    diode: MAVR-011020-1411
    minV: 0
    maxV: 15
