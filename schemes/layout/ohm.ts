import { WideHeaderLayout } from './wide-header';

/**
 * Origin, header, members: a reference points at the header.
 *
 *     reference
 *     v
 *     | lock | hash | hub | fields...
 *     | lock | hash | hub | length | elements...
 */
export class OhmLayout extends WideHeaderLayout {
  constructor() {
    super('ohm', { cell: 0, status: 0, hub: 8, length: 12, fields: 12, elements: 16 });
  }
}
