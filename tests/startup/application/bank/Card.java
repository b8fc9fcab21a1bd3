package bank;

/** This one goes in a signed jar. */
public class Card {
    public static boolean isSigned() {
        return Card.class.getSigners() != null;
    }
}
