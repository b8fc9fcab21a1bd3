// Builds the images that test files share, before several of them each find one missing and build it.

import { imageFor } from '../support/images';
import { EACH_SCHEME } from './choices';

for (const choice of [{}, { checked: true }, ...EACH_SCHEME]) await imageFor(choice);
