package shop;

class Sign {
    static String text() {
        return "open";
    }
}
