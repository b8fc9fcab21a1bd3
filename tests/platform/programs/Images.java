import java.awt.*;
import java.awt.image.BufferedImage;
import java.io.*;
import java.util.Arrays;
import javax.imageio.ImageIO;

/** Drawing and the JPEG codec are C code that works on critical arrays and calls back into Java. */
public class Images {
    public static void main(String[] args) throws Exception {
        System.setProperty("java.awt.headless", "true");
        ImageIO.setUseCache(false);
        BufferedImage image = new BufferedImage(96, 64, BufferedImage.TYPE_INT_RGB);
        Graphics2D graphics = image.createGraphics();
        graphics.setRenderingHint(RenderingHints.KEY_ANTIALIASING, RenderingHints.VALUE_ANTIALIAS_ON);
        graphics.setPaint(new GradientPaint(0, 0, Color.RED, 96, 64, Color.BLUE));
        graphics.fillOval(4, 4, 80, 50);
        for (String format : new String[] {"png", "jpg", "gif", "bmp"}) {
            ByteArrayOutputStream bytes = new ByteArrayOutputStream();
            ImageIO.write(image, format, bytes);
            BufferedImage read = ImageIO.read(new ByteArrayInputStream(bytes.toByteArray()));
            System.out.println(format + " " + bytes.size() + " " + Arrays.hashCode(read.getRGB(0, 0, 96, 64, null, 0, 96)));
        }
    }
}
