# debian: maven junit4 libmaven-compiler-plugin-java libmaven-resources-plugin-java libmaven-jar-plugin-java libsurefire-java
# Maven compiles, tests in a forked VM, and packages, offline.
cp -rs /usr/share/maven-repo repository
mkdir -p src/main/java src/test/java
plugin() {
  local version
  version=$(ls "repository/org/apache/maven/plugins/$1" | sort -V | tail -1)
  echo "<plugin><artifactId>$1</artifactId><version>$version</version></plugin>"
}
cat > pom.xml <<END
<project>
  <modelVersion>4.0.0</modelVersion>
  <groupId>example</groupId><artifactId>adder</artifactId><version>1</version>
  <properties><maven.compiler.source>17</maven.compiler.source><maven.compiler.target>17</maven.compiler.target></properties>
  <dependencies>
    <dependency><groupId>junit</groupId><artifactId>junit</artifactId><version>4.x</version><scope>test</scope></dependency>
  </dependencies>
  <build><plugins>$(for each in resources compiler surefire jar; do plugin "maven-$each-plugin"; done)</plugins></build>
</project>
END
echo 'public class Adder { static int add(int a, int b) { return a + b; } }' > src/main/java/Adder.java
cat > src/test/java/AdderTest.java <<'END'
public class AdderTest {
    @org.junit.Test public void adds() { org.junit.Assert.assertEquals(5, Adder.add(2, 3)); }
}
END
mvn --batch-mode --offline -Dmaven.repo.local=repository package > log || cat log
grep -E 'Tests run.*[0-9]$|BUILD' log
test -s target/adder-1.jar
