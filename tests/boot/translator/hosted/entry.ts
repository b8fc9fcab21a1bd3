export * from '../../../../boot/translator/reflection';
