import { IntFlag } from 'ouro-vm/schemes';

export const ration: IntFlag = new IntFlag('Ration', 1000, 'one less than the heap says that it can hold');
