import java.io.ByteArrayInputStream;
import java.io.File;
import java.util.Arrays;
import java.util.Base64;
import org.apache.avro.Schema;
import org.apache.avro.generic.GenericDatumReader;
import org.apache.avro.generic.GenericRecord;
import org.apache.avro.io.DecoderFactory;

/**
 * Loads every schema of a folder into one parser, as generating classes does. Then it reads one event of
 * fx.movements, given with the schema that it was written under, and prints the name of its record.
 */
public class ReadAll {
  public static void main(String[] args) throws Exception {
    Schema.Parser parser = new Schema.Parser();
    Schema movements = null;
    File[] files = new File(args[0]).listFiles((folder, name) -> name.endsWith(".avsc"));
    Arrays.sort(files);
    for (File file : files) {
      Schema schema = parser.parse(file);
      if (file.getName().equals("fx.movements.avsc")) movements = schema;
    }
    Schema written = new Schema.Parser().parse(new File(args[1]));
    var bytes = new ByteArrayInputStream(Base64.getDecoder().decode(args[2]));
    GenericRecord value =
        new GenericDatumReader<GenericRecord>(written, movements)
            .read(null, DecoderFactory.get().binaryDecoder(bytes, null));
    System.out.println(files.length + " " + ((GenericRecord) value.get("event")).getSchema().getFullName());
  }
}
