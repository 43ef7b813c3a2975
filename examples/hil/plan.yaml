# tcda hil run example
# tcda hil run example --inject layer:dead-channel
formatVersion: 1
name: Acceptance test
rig: rig.yaml
limits: { maxVswr: 2.6, maxPredictionError: 0.06, maxSettleMs: 3000, maxDetectMs: 3000, minResponse: 0.5 }
steps:
  - name: Every channel reaches its diodes
    check: channels
  - name: Match over the cone
    angles:
      - { thetaDeg: 0, phiDeg: 0 }
      - { thetaDeg: 60, phiDeg: 40 }
      - { thetaDeg: 70, phiDeg: 0 }
      - { thetaDeg: 70, phiDeg: 90 }
  - name: Retuned for one band
    angles: [{ thetaDeg: 70, phiDeg: 90 }]
    bands: [2.4GHz:2.5GHz, 3.3GHz:3.8GHz]
    limits: { maxVswr: 2.1 }
  - name: A pulled cable drops the permit
    check: fault
    angles: [{ thetaDeg: 45, phiDeg: 45 }]
    inject: { source: hv, fault: unplug }
  - name: An overload drops the permit
    check: fault
    inject: { source: hv, fault: overload }
