formatVersion: 1
name: layer70
description: 5.30:1 out to 70°, tuned by coupling and layer. Predicted VSWR 2.496 and efficiency 0.702 at worst.
madeBy: tcda design optimize --from layer70.yaml --band 943MHz:5GHz --layer MAVR-011020,series=2 --bound
  feedGapM=0.5mm:3mm --bound layerGapM=1.6mm:9mm --bound layerDepthM=3mm:30mm --refine --widest --starts 1
band:
  lowHz: 0.9429GHz
  highHz: 5GHz
maxScanDeg: 70
vswrLimit: 2.5
efficiencyFloor: 0.7
pitchM: 23mm
geometry:
  feedOhm: 100
  referenceHz: 2.5GHz
  heightM: 25.37mm
  slab:
    thicknessM: 20.98mm
    eps: 1.7
  dipole:
    widthM: 8.244mm
    feedGapM: 1.172mm
    tipGapM: 4.6mm
  layer:
    depthM: 3.015mm
    widthM: 0.2944mm
    offsetM: 11.5mm
    gapM: 7.183mm
  feed: post
  balun:
    openOhm: 39.6
    openDeg: 70.45
    shortOhm: 153.1
    shortDeg: 64.43
groups:
  - name: coupling
    diode: BB857
    series: 3
    minV: 1
    maxV: 28
  - name: layer
    diode: MAVR-011020-1411
    series: 2
    minV: 0
    maxV: 15
