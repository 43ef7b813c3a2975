/// <reference types="node" preserve="true" />
// `tcda-controller/hal`. Bias sources, their emulators, and what a driver of your own is made from.

export type * from '../hal/beamformer.js';
export { registerBeamformer } from '../hal/beamformers/drivers.js';
export type * from '../hal/bias-source.js';
export { DeviceError, type DeviceFailure } from '../hal/device-error.js';
export type { CableOptions } from '../hal/emulation/cable.js';
export type { Emulator, ServeOptions } from '../hal/emulation/emulator.js';
export type { FailedReply, FaultName, FaultOptions } from '../hal/emulation/faults.js';
export type { LineTiming } from '../hal/emulation/serial-line.js';
export { exactly, type Frame, until } from '../hal/link/framing.js';
export { type Dialogue, linkedSource, numberOutputs, type SourceProtocol } from '../hal/link/linked-source.js';
export { listPorts, type PortListing } from '../hal/link/ports.js';
export type { TcpLock } from '../hal/link/tcp-lock.js';
export { askLine, parseDecimal } from '../hal/link/text.js';
export type { LinkSettings } from '../hal/link/transport.js';
export type { Greeting, Wire, WireData } from '../hal/link/wire.js';
export { registerDriver } from '../hal/sources/drivers.js';
export { type EmulatedSource, emulateSource } from '../hal/sources/emulators.js';
export type { Vna, VnaInfo } from '../hal/vna.js';
export type { Reflection } from '../sim/calibration/reflection.js';
export type { Band } from '../sim/scan/band.js';
export type { Direction } from '../sim/scan/direction.js';
