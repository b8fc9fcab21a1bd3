// debian: liblucene8-java
// jars: lucene-core-8.7.0.jar
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.StringJoiner;
import org.apache.lucene.document.Field;
import org.apache.lucene.document.IntPoint;
import org.apache.lucene.document.TextField;
import org.apache.lucene.index.DirectoryReader;
import org.apache.lucene.index.IndexWriter;
import org.apache.lucene.index.IndexWriterConfig;
import org.apache.lucene.index.Term;
import org.apache.lucene.search.BooleanClause.Occur;
import org.apache.lucene.search.BooleanQuery;
import org.apache.lucene.search.FuzzyQuery;
import org.apache.lucene.search.IndexSearcher;
import org.apache.lucene.store.Directory;
import org.apache.lucene.store.MMapDirectory;

/** Lucene indexes made-up articles in memory-mapped files, and searches them by misspelt word and year. */
public class Lucene {
    static final String[] SYLLABLES = "ka ri to men su lo an pe ur shi do ve".split(" ");

    static String word(Random random) {
        StringBuilder word = new StringBuilder();
        for (int left = 2 + random.nextInt(3); left > 0; left--) word.append(SYLLABLES[random.nextInt(SYLLABLES.length)]);
        return word.toString();
    }

    public static String run() throws IOException {
        Random random = new Random(11);
        try (Directory directory = new MMapDirectory(Files.createTempDirectory(Path.of("."), "lucene"))) {
            index(directory, random);
            return search(directory, random) + " matches";
        }
    }

    static void index(Directory directory, Random random) throws IOException {
        try (IndexWriter writer = new IndexWriter(directory, new IndexWriterConfig())) {
            for (int article = 0; article < 10_000; article++) {
                StringJoiner text = new StringJoiner(" ");
                for (int i = 0; i < 50; i++) text.add(word(random));
                Field year = new IntPoint("year", 1900 + random.nextInt(120));
                writer.addDocument(List.of(year, new TextField("text", text.toString(), Field.Store.YES)));
            }
        }
    }

    static long search(Directory directory, Random random) throws IOException {
        long matches = 0;
        try (DirectoryReader reader = DirectoryReader.open(directory)) {
            IndexSearcher searcher = new IndexSearcher(reader);
            for (int i = 0; i < 400; i++) {
                BooleanQuery.Builder query = new BooleanQuery.Builder();
                query.add(new FuzzyQuery(new Term("text", word(random)), 1), Occur.MUST);
                query.add(IntPoint.newRangeQuery("year", 1900 + random.nextInt(100), 2000), Occur.FILTER);
                matches += searcher.count(query.build());
            }
        }
        return matches;
    }
}
