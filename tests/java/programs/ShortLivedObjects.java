import java.util.ArrayList;
import java.util.List;
import java.util.function.IntToLongFunction;

/** Objects that optimised code need not allocate must still be there, whole, when a rare path asks for them. */
public class ShortLivedObjects {
    static final int ROUNDS = 60_000;
    static final int RARE = ROUNDS - 7;
    static Object escaped;

    record Point(double x, long y) {
        Point plus(Point other) { return new Point(x + other.x, y + other.y); }
    }

    static class Cell {
        boolean flag;
        byte small;
        char letter;
        short half;
        float ratio;
        int count;
        Cell next;

        Cell(int seed) {
            flag = (seed & 1) != 0;
            small = (byte) seed;
            letter = (char) -seed;
            half = (short) seed;
            ratio = seed / 4f;
        }

        synchronized int bump(int i) {
            if (i == RARE) count += Thread.holdsLock(this) ? 1000 : -1000;
            return ++count;
        }

        long digest() { return (flag ? 1 : 0) + small + letter + half + (long) ratio + count; }
    }

    static long everyKindOfField(int i) {
        Cell cell = new Cell(i);
        cell.count = i * 3;
        if (i == RARE) escaped = cell;
        cell.small++;
        return cell.digest() + (i == RARE ? ((Cell) escaped).small : 0);
    }

    static long cycle(int i) {
        Cell first = new Cell(i);
        first.next = new Cell(i + 1);
        first.next.next = first;
        if (i == RARE) System.gc();
        return first.next.next == first ? first.next.digest() : -1;
    }

    static long escapesHalfTheTime(int i) {
        Cell cell = new Cell(i);
        cell.next = new Cell(2 * i);
        if ((i & 1) == 0) escaped = cell.next;
        else cell.count = 5;
        cell.next.count = 9;
        return cell.digest() + (escaped == cell.next ? ((Cell) escaped).count : 0);
    }

    static long carriedRoundLoop(int i) {
        Point sum = new Point(0, i);
        for (int step = 0; step < 5; step++) {
            sum = sum.plus(new Point(step, i));
            if (i == RARE && step == 3) escaped = sum;
        }
        return (long) sum.x + sum.y;
    }

    static long firstIsKept(int i) {
        Cell first = new Cell(i);
        Cell current = first;
        for (int step = 0; step < (i & 3); step++) {
            current.count++;
            current = new Cell(step);
        }
        current.count += 10;
        return first.count + (first == current ? 100 : 0);
    }

    static long swapped(int i) {
        Cell left = new Cell(i), right = new Cell(-i);
        for (int step = 0; step < (i & 3); step++) {
            Cell held = left;
            left = right;
            right = held;
            left.count += step;
        }
        return left.digest() * 3 + right.digest();
    }

    static long oneOfTwo(int i) {
        Cell left = new Cell(i), right = new Cell(i + 1);
        Cell chosen = (i & 2) == 0 ? left : right;
        Cell same = (i & 4) == 0 ? new Cell(1) : new Cell(2);
        Cell alias = same;
        chosen.count = 7;
        same.count = 8;
        return left.count + 2 * right.count + alias.digest();
    }

    static long locked(int i) {
        Cell cell = new Cell(i);
        long result;
        synchronized (cell) {
            result = cell.bump(i) + cell.bump(i);
        }
        return i == RARE && Thread.holdsLock(cell) ? -1 : result;
    }

    static long arrays(int i) {
        long[] longs = {i, (long) i << 33};
        byte[] bytes = {(byte) i, 2};
        Object[] holder = {longs, bytes, "text"};
        if (i == RARE) return ((long[]) holder[i & 0])[1] + ((byte[]) holder[1])[i & 1];
        return longs[0] + longs[1] + bytes[0] + holder.length;
    }

    static int failOnce(int i) { return 100 / (i - RARE); }

    static long caught(int i) {
        Cell cell = new Cell(i);
        try {
            cell.count = 1;
            cell.count += failOnce(i);
        } catch (ArithmeticException e) {
            cell.count += 40;
        }
        return cell.digest();
    }

    static final List<Integer> NUMBERS = new ArrayList<>(List.of(1, 2, 3));

    static long iterated(int i) {
        long sum = 0;
        for (int number : NUMBERS) sum += i == RARE && number == 2 ? 1_000_000 : number;
        return sum;
    }

    static void run(String name, IntToLongFunction body) {
        long total = 0;
        for (int i = 0; i < ROUNDS; i++) total = total * 31 + body.applyAsLong(i);
        System.out.println(name + " " + total);
    }

    public static void main(String[] args) {
        run("every kind of field", ShortLivedObjects::everyKindOfField);
        run("cycle", ShortLivedObjects::cycle);
        run("escapes half the time", ShortLivedObjects::escapesHalfTheTime);
        run("carried round a loop", ShortLivedObjects::carriedRoundLoop);
        System.out.println(escaped);
        run("first is kept", ShortLivedObjects::firstIsKept);
        run("swapped", ShortLivedObjects::swapped);
        run("one of two", ShortLivedObjects::oneOfTwo);
        run("locked", ShortLivedObjects::locked);
        run("arrays", ShortLivedObjects::arrays);
        run("caught", ShortLivedObjects::caught);
        run("iterated", ShortLivedObjects::iterated);
    }
}
