module probe {
    requires jdk.unsupported;
    requires static java.logging;
    requires static java.management;

    exports probe;
}
