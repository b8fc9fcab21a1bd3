import { describe, expect, it } from 'vitest';
import { containerMemoryLimit, containerProcessorLimit } from '../../../vm/os/control-groups';

const PHYSICAL = 8000;

const reader = (groups: string | null, files: Record<string, string>) => (path: string) =>
  path === '/proc/self/cgroup' ? groups : (files[path.replace('/sys/fs/cgroup/', '')] ?? null);

function limitWith(groups: string | null, files: Record<string, string>): number {
  return containerMemoryLimit(PHYSICAL, reader(groups, files));
}

describe('the memory limit of a container', () => {
  it('is the physical memory where no group has less', () => {
    expect(limitWith(null, {})).toBe(PHYSICAL);
    expect(limitWith('0::/\n', { 'memory.max': 'max\n' })).toBe(PHYSICAL);
    expect(limitWith('4:memory:/\n', { 'memory/memory.limit_in_bytes': '9223372036854771712\n' })).toBe(PHYSICAL);
  });

  it('comes from the root when that is the group of the container', () => {
    expect(limitWith('0::/\n', { 'memory.max': '500\n' })).toBe(500);
    expect(limitWith('5:cpu:/\n4:memory:/docker/1f\n', { 'memory/memory.limit_in_bytes': '600\n' })).toBe(600);
  });

  it('is the lowest among a group and those above it', () => {
    const files = { 'a/memory.max': '700\n', 'a/b/memory.max': 'max\n', 'a/b/c/memory.max': '900\n' };
    expect(limitWith('0::/a/b/c\n', files)).toBe(700);
    expect(limitWith('0::/a/b/c\n', { ...files, 'a/b/c/memory.max': '300\n' })).toBe(300);
  });
});

it.each([
  ['0::/\n', {}, 8],
  ['0::/\n', { 'cpu.max': 'max 100000\n' }, 8],
  ['0::/a/b\n', { 'a/cpu.max': '250000 100000\n', 'a/b/cpu.max': '900000 100000\n' }, 3],
  ['3:cpu,cpuacct:/\n', { 'cpu/cpu.cfs_quota_us': '-1\n', 'cpu/cpu.cfs_period_us': '100000\n' }, 8],
  ['3:cpu,cpuacct:/a\n', { 'cpu/a/cpu.cfs_quota_us': '50000\n', 'cpu/a/cpu.cfs_period_us': '100000\n' }, 1],
])('of eight processors, %j with %j may use %i', (groups, files, count) => {
  expect(containerProcessorLimit(8, reader(groups, files))).toBe(count);
});
