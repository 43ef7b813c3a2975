import { DeviceError } from '../device-error.js';
import type { Transport, TransportEvents } from '../link/transport.js';
import { memoryPorts } from '../link/transport.js';
import type { Cable, DevicePort } from './cable.js';

let portCount = 0;

/** A port inside this process. Like a serial port it has one owner, and the device does not see it open or close. */
export class MemoryPort implements DevicePort {
  #address = `memory://${++portCount}`;
  #host?: TransportEvents;
  #plugged = false;

  constructor(private readonly cable: Cable) {}

  async plug(): Promise<string> {
    this.#plugged = true;
    this.#list();
    return this.#address;
  }

  async unplug(): Promise<void> {
    this.#plugged = false;
    this.#list();
    this.#drop();
  }

  /** Trades addresses with `other`, and drops both hosts. One that is unplugged stays so. */
  swapWith(other: MemoryPort): void {
    const addresses = [other.#address, this.#address];
    const lost = [this, other].map((devicePort) => devicePort.#drop.bind(devicePort, devicePort.#address));
    [this, other].forEach((devicePort, index) => {
      devicePort.#address = addresses[index];
      devicePort.cable.cut();
      devicePort.#list();
    });
    for (const drop of lost) drop();
  }

  #list(): void {
    if (this.#plugged) memoryPorts.set(this.#address, (events) => this.#accept(events));
    else memoryPorts.delete(this.#address);
  }

  #attach(host?: TransportEvents): void {
    this.#host = host;
    this.cable.toHost = host?.onData;
  }

  #drop(address = this.#address): void {
    const dropped = this.#host;
    this.#attach();
    dropped?.onLost(new DeviceError('disconnected', `${address} was disconnected.`));
  }

  #accept(events: TransportEvents): Transport {
    if (this.#host) throw new DeviceError('locked', `${this.#address} is in use by another program.`);
    this.#attach(events);
    return {
      write: async (bytes) => {
        if (this.#host === events) this.cable.fromHost(bytes);
      },
      close: async () => {
        if (this.#host === events) this.#attach();
      },
    };
  }
}
