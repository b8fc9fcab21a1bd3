import { WideHeaderLayout } from './wide-header';

/**
 * Header, origin, members: a reference points just past the header, so the first field or element is at offset zero.
 * Instances carry an unused length too, which lets a collector step from cell to cell without knowing what comes next.
 *
 *                                  reference
 *                                  v
 *     | length | hub | lock | hash | fields or elements...
 */
export class HomLayout extends WideHeaderLayout {
  constructor() {
    super('hom', { cell: -16, length: -16, hub: -12, status: -8, fields: 0, elements: 0 });
  }
}
