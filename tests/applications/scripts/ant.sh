# debian: ant
# A build that compiles a task of its own, loads it, and runs it beside another.
mkdir src
cat > src/Shout.java <<'END'
public class Shout extends org.apache.tools.ant.Task {
    private String text;
    public void addText(String text) { this.text = getProject().replaceProperties(text); }
    public void execute() { log(text.toUpperCase()); }
}
END
cat > build.xml <<'END'
<project default="all">
  <target name="all">
    <mkdir dir="classes"/>
    <javac srcdir="src" destdir="classes" includeantruntime="true"/>
    <taskdef name="shout" classname="Shout" classpath="classes"/>
    <checksum file="classes/Shout.class" algorithm="SHA-256" property="sum"/>
    <parallel><jar destfile="shout.jar" basedir="classes"/><shout>sum ${sum}</shout></parallel>
  </target>
</project>
END
ant | grep -E 'shout\]|BUILD'
