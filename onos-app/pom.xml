<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 http://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>org.turnstile</groupId>
    <artifactId>turnstile</artifactId>
    <version>1.0.0</version>
    <relativePath>../pom.xml</relativePath>
  </parent>

  <artifactId>onos-app</artifactId>
  <packaging>bundle</packaging>
  <description>The ONOS application and its OAR</description>

  <!-- Whatever has scope "provided" comes from ONOS. Everything of scope "compile" is embedded in the bundle. -->
  <dependencies>
    <dependency>
      <groupId>org.turnstile</groupId>
      <artifactId>topology-adapter</artifactId>
    </dependency>
    <dependency>
      <groupId>org.onosproject</groupId>
      <artifactId>onos-api</artifactId>
      <scope>provided</scope>
    </dependency>
    <dependency>
      <groupId>org.onosproject</groupId>
      <artifactId>onos-core-serializers</artifactId>
      <version>${onos.version}</version>
      <scope>provided</scope>
    </dependency>
    <dependency>
      <groupId>org.onosproject</groupId>
      <artifactId>onos-cli</artifactId>
      <version>${onos.version}</version>
      <scope>provided</scope>
    </dependency>
    <dependency>
      <groupId>com.fasterxml.jackson.core</groupId>
      <artifactId>jackson-databind</artifactId>
      <scope>provided</scope>
    </dependency>
    <dependency>
      <groupId>com.fasterxml.jackson.core</groupId>
      <artifactId>jackson-core</artifactId>
      <version>${jackson.version}</version>
      <scope>provided</scope>
    </dependency>
    <dependency>
      <groupId>com.fasterxml.jackson.core</groupId>
      <artifactId>jackson-annotations</artifactId>
      <version>${jackson.version}</version>
      <scope>provided</scope>
    </dependency>
    <dependency>
      <groupId>org.osgi</groupId>
      <artifactId>org.osgi.service.component.annotations</artifactId>
      <version>1.4.0</version>
      <scope>provided</scope>
    </dependency>
    <dependency>
      <groupId>org.osgi</groupId>
      <artifactId>org.osgi.service.component</artifactId>
      <version>1.4.0</version>
      <scope>provided</scope>
    </dependency>
    <dependency>
      <groupId>org.osgi</groupId>
      <artifactId>osgi.core</artifactId>
      <version>6.0.0</version>
      <scope>provided</scope>
    </dependency>
    <dependency>
      <groupId>org.awaitility</groupId>
      <artifactId>awaitility</artifactId>
    </dependency>
    <dependency>
      <groupId>com.tngtech.archunit</groupId>
      <artifactId>archunit</artifactId>
    </dependency>
    <dependency>
      <groupId>org.ow2.asm</groupId>
      <artifactId>asm</artifactId>
      <version>9.8</version>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>biz.aQute.bnd</groupId>
      <artifactId>biz.aQute.bndlib</artifactId>
      <version>6.3.1</version>
      <scope>test</scope>
    </dependency>
  </dependencies>

  <build>
    <resources>
      <resource>
        <directory>src/main/resources</directory>
      </resource>
      <resource>
        <directory>${project.build.directory}/page-libraries</directory>
        <targetPath>ui/lib</targetPath>
      </resource>
    </resources>
    <plugins>
      <plugin>
        <groupId>org.apache.felix</groupId>
        <artifactId>maven-bundle-plugin</artifactId>
        <extensions>true</extensions>
        <configuration>
          <instructions>
            <Bundle-SymbolicName>org.turnstile</Bundle-SymbolicName>
            <Bundle-Name>Turnstile</Bundle-Name>
            <Export-Package>org.turnstile.app.api,org.turnstile.core.contract</Export-Package>
            <!-- Only what ONOS and the JDK offer. Ranges start at the versions of ONOS 2.5, which we compile against. -->
            <Import-Package>
              org.glassfish.jersey.servlet,
              org.onosproject.*,org.onlab.*,org.osgi.*,org.apache.karaf.*,org.slf4j,
              com.fasterxml.jackson.*,com.google.common.*,javax.ws.rs.*,
              javax.*;version=0,org.xml.*,org.w3c.*,sun.misc;resolution:=optional,!*
            </Import-Package>
            <!-- Libraries stay whole, each with its licence. -->
            <Embed-Dependency>
              *;groupId=org.turnstile;inline=org/**,*;groupId=!org.turnstile;scope=compile|runtime
            </Embed-Dependency>
            <Embed-Directory>lib</Embed-Directory>
            <Embed-Transitive>true</Embed-Transitive>
            <Web-ContextPath>/onos/turnstile</Web-ContextPath>
            <Karaf-Commands>org.turnstile.app.cli</Karaf-Commands>
            <!-- ONOS's bundles do not declare their services, so requiring them would stop Karaf's resolver. -->
            <_dsannotations-options>inherit,norequirements,nocapabilities</_dsannotations-options>
            <_fixupmessages>"Classes found in the wrong directory";is:=ignore,"Unused Import-Package";is:=ignore</_fixupmessages>
            <_removeheaders>Embedded-Artifacts,Embed-*,Include-Resource,Private-Package</_removeheaders>
          </instructions>
        </configuration>
      </plugin>
      <plugin>
        <artifactId>maven-antrun-plugin</artifactId>
        <version>3.1.0</version>
        <executions>
          <execution>
            <id>oar</id>
            <phase>package</phase>
            <goals>
              <goal>run</goal>
            </goals>
            <configuration>
              <target>
                <property name="stage" value="${project.build.directory}/oar"/>
                <property name="artifact" value="m2/org/turnstile/onos-app/${project.version}/onos-app-${project.version}"/>
                <copy todir="${stage}" overwrite="true">
                  <fileset dir="${project.basedir}/src/main/oar"/>
                  <filterset>
                    <filter token="version" value="${project.version}"/>
                  </filterset>
                </copy>
                <delete file="${project.build.directory}/turnstile-${project.version}.oar"/>
                <zip destfile="${project.build.directory}/turnstile-${project.version}.oar">
                  <zipfileset file="${stage}/app.xml"/>
                  <zipfileset file="${stage}/features.xml" fullpath="${artifact}-features.xml"/>
                  <zipfileset file="${project.build.directory}/${project.build.finalName}.jar" fullpath="${artifact}.jar"/>
                </zip>
              </target>
            </configuration>
          </execution>
        </executions>
      </plugin>
      <plugin>
        <artifactId>maven-dependency-plugin</artifactId>
        <executions>
          <!-- The web page's libraries, each with its licence. package.json names their types. -->
          <execution>
            <id>page-libraries</id>
            <phase>generate-resources</phase>
            <goals>
              <goal>unpack</goal>
            </goals>
            <configuration>
              <artifactItems>
                <artifactItem>
                  <groupId>org.webjars.npm</groupId>
                  <artifactId>d3</artifactId>
                  <version>7.9.0</version>
                  <includes>**/d3.min.js,**/LICENSE</includes>
                  <outputDirectory>${project.build.directory}/page-libraries/d3</outputDirectory>
                  <fileMappers><org.codehaus.plexus.components.io.filemappers.FlattenFileMapper/></fileMappers>
                </artifactItem>
                <artifactItem>
                  <groupId>org.webjars.npm</groupId>
                  <artifactId>uplot</artifactId>
                  <version>1.6.30</version>
                  <includes>**/uPlot.iife.min.js,**/uPlot.min.css,**/LICENSE</includes>
                  <outputDirectory>${project.build.directory}/page-libraries/uplot</outputDirectory>
                  <fileMappers><org.codehaus.plexus.components.io.filemappers.FlattenFileMapper/></fileMappers>
                </artifactItem>
              </artifactItems>
            </configuration>
          </execution>
          <!-- What ONOS 2.7.0 offers to an app, for LinksAgainstOnos27IT. -->
          <execution>
            <id>onos-2.7</id>
            <phase>pre-integration-test</phase>
            <goals>
              <goal>copy</goal>
            </goals>
            <configuration>
              <outputDirectory>${project.build.directory}/onos-2.7</outputDirectory>
              <artifactItems>
                <artifactItem><groupId>org.onosproject</groupId><artifactId>onos-api</artifactId><version>2.7.0</version></artifactItem>
                <artifactItem><groupId>org.onosproject</groupId><artifactId>onlab-misc</artifactId><version>2.7.0</version></artifactItem>
                <artifactItem><groupId>org.onosproject</groupId><artifactId>onlab-osgi</artifactId><version>2.7.0</version></artifactItem>
                <artifactItem><groupId>org.onosproject</groupId><artifactId>onlab-rest</artifactId><version>2.7.0</version></artifactItem>
                <artifactItem><groupId>org.onosproject</groupId><artifactId>onos-cli</artifactId><version>2.7.0</version></artifactItem>
                <artifactItem><groupId>org.onosproject</groupId><artifactId>onos-core-serializers</artifactId><version>2.7.0</version></artifactItem>
                <artifactItem><groupId>com.fasterxml.jackson.core</groupId><artifactId>jackson-annotations</artifactId><version>2.11.0</version></artifactItem>
                <artifactItem><groupId>com.fasterxml.jackson.core</groupId><artifactId>jackson-core</artifactId><version>2.11.0</version></artifactItem>
                <artifactItem><groupId>com.fasterxml.jackson.core</groupId><artifactId>jackson-databind</artifactId><version>2.11.0</version></artifactItem>
                <artifactItem><groupId>com.google.guava</groupId><artifactId>guava</artifactId><version>22.0</version></artifactItem>
                <artifactItem><groupId>com.esotericsoftware</groupId><artifactId>kryo</artifactId><version>4.0.1</version></artifactItem>
                <artifactItem><groupId>javax.ws.rs</groupId><artifactId>javax.ws.rs-api</artifactId><version>2.1</version></artifactItem>
                <artifactItem><groupId>org.glassfish.jersey.containers</groupId><artifactId>jersey-container-servlet-core</artifactId><version>2.27</version></artifactItem>
                <artifactItem><groupId>org.apache.karaf.shell</groupId><artifactId>org.apache.karaf.shell.core</artifactId><version>4.2.9</version></artifactItem>
                <artifactItem><groupId>org.apache.karaf.jaas</groupId><artifactId>org.apache.karaf.jaas.boot</artifactId><version>4.2.9</version></artifactItem>
                <artifactItem><groupId>org.osgi</groupId><artifactId>osgi.core</artifactId><version>6.0.0</version></artifactItem>
                <artifactItem><groupId>org.osgi</groupId><artifactId>org.osgi.service.component</artifactId><version>1.4.0</version></artifactItem>
                <artifactItem><groupId>org.slf4j</groupId><artifactId>slf4j-api</artifactId><version>1.7.25</version></artifactItem>
              </artifactItems>
            </configuration>
          </execution>
        </executions>
      </plugin>
      <plugin>
        <artifactId>maven-failsafe-plugin</artifactId>
        <configuration>
          <systemPropertyVariables>
            <turnstile.bundle>${project.build.directory}/${project.build.finalName}.jar</turnstile.bundle>
            <turnstile.platform>${project.build.directory}/onos-2.7</turnstile.platform>
          </systemPropertyVariables>
          <excludeJUnit5Engines>jqwik</excludeJUnit5Engines>
          <!-- So that -Dit.test can name an end-to-end test, whose build passes through here. -->
          <failIfNoSpecifiedTests>false</failIfNoSpecifiedTests>
        </configuration>
        <executions>
          <execution>
            <goals>
              <goal>integration-test</goal>
              <goal>verify</goal>
            </goals>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>
</project>
