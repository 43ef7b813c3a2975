/** Where a host finds an emulator. It keeps its address when it is unplugged and plugged in again. */
export interface DevicePort {
  /** Makes the port appear, and gives its address as a rig file would. */
  plug(): Promise<string>;
  /** Makes the port disappear, and drops its host. */
  unplug(): Promise<void>;
}
