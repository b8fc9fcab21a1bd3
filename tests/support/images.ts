import { ensureImage } from '../../boot/image/images';
import { chooseSchemes } from '../../boot/image/scheme-names';

/** The home of an up-to-date image with these schemes. */
export function imageFor(schemes = {}) {
  return ensureImage(chooseSchemes(schemes));
}
