import type { Reference } from '../../vm/system/types';
import { InflatingMonitors } from './inflating';

/** Every object that is locked gets a whole monitor. It is what the other schemes are measured against. */
export class HeavyMonitors extends InflatingMonitors {
  constructor() {
    super('heavy');
  }

  /** @neverInline */
  enter(object: Reference): void {
    this.inflate(object).enter();
  }

  /** @neverInline */
  exit(object: Reference): void {
    this.checkOwner(object);
    this.inflate(object).exit();
  }
}
