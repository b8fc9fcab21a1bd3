/** Heap sort and merge sort on ints: unpredictable branches and array accesses that need their checks. */
public class Sorting {
    private static final int ELEMENTS = 300_000;

    public static String run() {
        int[] heap = new int[ELEMENTS];
        int seed = 11;
        for (int i = 0; i < ELEMENTS; i++) heap[i] = seed = seed * 1664525 + 1013904223;
        int[] merged = heap.clone();
        heapSort(heap);
        mergeSort(merged, new int[ELEMENTS], 0, ELEMENTS);
        long checksum = 0;
        for (int i = 0; i < ELEMENTS; i++) checksum = 31 * checksum + heap[i] + merged[i];
        return Long.toString(checksum);
    }

    private static void heapSort(int[] data) {
        for (int i = data.length / 2 - 1; i >= 0; i--) sink(data, i, data[i], data.length);
        for (int end = data.length - 1; end > 0; end--) {
            int last = data[end];
            data[end] = data[0];
            sink(data, 0, last, end);
        }
    }

    private static void sink(int[] data, int hole, int value, int end) {
        for (int child = 2 * hole + 1; child < end; hole = child, child = 2 * child + 1) {
            if (child + 1 < end && data[child + 1] > data[child]) child++;
            if (data[child] <= value) break;
            data[hole] = data[child];
        }
        data[hole] = value;
    }

    private static void mergeSort(int[] data, int[] scratch, int from, int to) {
        if (to - from < 2) return;
        int middle = (from + to) >>> 1;
        mergeSort(data, scratch, from, middle);
        mergeSort(data, scratch, middle, to);
        for (int i = from, left = from, right = middle; i < to; i++) {
            scratch[i] = right == to || left < middle && data[left] <= data[right] ? data[left++] : data[right++];
        }
        System.arraycopy(scratch, from, data, from, to - from);
    }
}
