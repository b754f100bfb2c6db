package chassis.net;

import java.util.Arrays;

/** An int for each id, zero until it is set. Pages appear on demand, so a sparse column is small. */
public final class IntColumn {
    private static final int PAGE_BITS = 10;
    private static final int PAGE_MASK = (1 << PAGE_BITS) - 1;
    private static final int[] BLANK = new int[1 << PAGE_BITS];

    private int[][] pages = {};
    private int pagesUsed;

    public long memoryBytes() {
        return Integer.BYTES * ((long) pagesUsed * BLANK.length + pages.length);
    }

    public int get(int id) {
        int page = id >>> PAGE_BITS;
        return page < pages.length ? pages[page][id & PAGE_MASK] : 0;
    }

    public void set(int id, int value) {
        int page = id >>> PAGE_BITS;
        if (page >= pages.length || pages[page] == BLANK) {
            open(page);
        }
        pages[page][id & PAGE_MASK] = value;
    }

    private void open(int page) {
        if (page >= pages.length) {
            int known = pages.length;
            pages = Arrays.copyOf(pages, 2 * page + 1);
            Arrays.fill(pages, known, pages.length, BLANK);
        }
        pages[page] = new int[BLANK.length];
        pagesUsed++;
    }
}
