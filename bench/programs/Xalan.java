// debian: libxalan2-java
// jars: xalan2.jar serializer.jar xercesImpl.jar
import java.io.StringReader;
import java.io.StringWriter;
import java.util.Random;
import javax.xml.transform.Transformer;
import javax.xml.transform.TransformerException;
import javax.xml.transform.stream.StreamResult;
import javax.xml.transform.stream.StreamSource;
import org.apache.xalan.processor.TransformerFactoryImpl;

/** Xalan turns a library's catalogue into an index of authors. */
public class Xalan {
    static final int AUTHORS = 500;
    static final int BOOKS = 20_000;
    static final String STYLESHEET = """
        <stylesheet version="1.0" xmlns="http://www.w3.org/1999/XSL/Transform">
          <output indent="yes"/>
          <key name="books" match="book" use="@by"/>
          <template match="library">
            <copy><apply-templates select="author"><sort select="."/></apply-templates></copy>
          </template>
          <template match="author">
            <copy>
              <attribute name="pages"><value-of select="sum(key('books', @id)/@pages)"/></attribute>
              <for-each select="key('books', @id)[@pages > 100]">
                <sort select="@pages" data-type="number" order="descending"/>
                <copy><number value="position()" format="I. "/><value-of select="substring-before(., ' ')"/></copy>
              </for-each>
            </copy>
          </template>
        </stylesheet>
        """;

    static String catalogue() {
        Random random = new Random(5);
        StringBuilder xml = new StringBuilder("<library>");
        for (int id = 0; id < AUTHORS; id++) xml.append("<author id='%d'>%x</author>".formatted(id, random.nextInt()));
        for (int i = 0; i < BOOKS; i++) {
            xml.append("<book by='").append(random.nextInt(AUTHORS)).append("' pages='").append(random.nextInt(900));
            xml.append("'>").append(Long.toString(random.nextLong(), 36)).append(" volume ").append(i).append("</book>");
        }
        return xml.append("</library>").toString();
    }

    public static String run() throws TransformerException {
        Transformer transformer = new TransformerFactoryImpl().newTransformer(new StreamSource(new StringReader(STYLESHEET)));
        StringWriter index = new StringWriter();
        transformer.transform(new StreamSource(new StringReader(catalogue())), new StreamResult(index));
        return index.getBuffer().length() + " " + index.toString().hashCode();
    }
}
