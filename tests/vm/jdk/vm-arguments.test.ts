import { describe, expect, it } from 'vitest';
import { AssertionSettings } from '../../../vm/jdk/assertions';
import { JdkOptions, splitOptions } from '../../../vm/jdk/vm-arguments';

describe('options for the class library', () => {
  it('become the properties that the JDK reads', () => {
    const options = new JdkOptions();
    const given = [
      '-Da=b=c',
      '-Dempty',
      '--add-opens=m/p=n',
      '--add-opens=m/q=n',
      '--module-path=x',
      '--module-path=y',
    ];
    expect(given.every((option) => options.parse(option))).toBe(true);
    expect(Object.fromEntries(options.properties)).toEqual({
      a: 'b=c',
      empty: '',
      'jdk.module.addopens.0': 'm/p=n',
      'jdk.module.addopens.1': 'm/q=n',
      'jdk.module.path': 'y',
    });
  });

  it('leave out an unknown option', () => {
    expect(new JdkOptions().parse('-eager')).toBe(false);
  });

  it('are split outside quotes', () => {
    expect(splitOptions(` -Da="b 'c'"\t-ea `, 'X')).toEqual(["-Da=b 'c'", '-ea']);
    expect(() => splitOptions('-Da="b', 'X')).toThrow('Unmatched quote in X');
  });
});

describe('assertions', () => {
  function enabledAmong(options: string[], classNames: string[]): string[] {
    const settings = new AssertionSettings();
    for (const option of options) settings.parse(option);
    return classNames.filter((name) => settings.areEnabledFor(name, name.startsWith('java.')));
  }

  it('follow the most specific option', () => {
    const options = ['-ea:a.b.Kept', '-da:a.b...', '-ea:a...'];
    expect(enabledAmong(options, ['a.One', 'a.b.Kept', 'a.b.c.Two', 'ab.Three'])).toEqual(['a.One', 'a.b.Kept']);
  });

  it('treat system classes and the unnamed package apart', () => {
    const classNames = ['Main', 'a.One', 'java.lang.String'];
    expect(enabledAmong(['-ea'], classNames)).toEqual(['Main', 'a.One']);
    expect(enabledAmong(['-esa'], classNames)).toEqual(['java.lang.String']);
    expect(enabledAmong(['-ea:...'], classNames)).toEqual(['Main']);
  });
});
