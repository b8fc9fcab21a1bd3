/** Calls that meet many classes, most of which inherit one method. Optimised code tests for the method, not the class. */
public class InheritedTargets {
    interface Weighed {
        default int weight() { return 1; }
    }

    static class Animal implements Weighed {
        int legs = 4;

        int legs() { return legs; }
    }

    static class Cat extends Animal {}

    static class Dog extends Animal {}

    static class Cow extends Animal {}

    static class Pig extends Animal {}

    static class Hen extends Animal {
        @Override int legs() { return 2; }

        @Override public int weight() { return 100; }
    }

    static class Stone implements Weighed {}

    static long count(Animal[] animals, Weighed[] things) {
        long sum = 0;
        for (Animal animal : animals) sum += animal.legs();
        for (Weighed thing : things) sum += thing.weight();
        return sum;
    }

    public static void main(String[] arguments) {
        Animal[] animals = {new Cat(), new Dog(), new Cow(), new Pig(), new Animal(), new Cow()};
        Weighed[] things = {new Cat(), new Stone(), new Dog(), new Cow(), new Pig(), new Animal()};
        Hen hen = new Hen();
        for (int stage = 0; stage < 3; stage++) {
            long sum = 0;
            for (int i = 0; i < 50_000; i++) sum += count(animals, things);
            System.out.println(sum);
            things[stage] = animals[stage] = hen;
        }
    }
}
