import { IntFlag } from 'ouro-vm/schemes';

export const ration: IntFlag = new IntFlag('Ration', 1 << 26, 'one less than the heap says that it can hold');
