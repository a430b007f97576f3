<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 http://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>org.turnstile</groupId>
    <artifactId>turnstile</artifactId>
    <version>1.0.0</version>
    <relativePath>../../pom.xml</relativePath>
  </parent>

  <artifactId>example-app</artifactId>
  <packaging>bundle</packaging>
  <description>An ONOS app that calls Turnstile's Java API</description>

  <properties>
    <onos.app.name>org.turnstile.example</onos.app.name>
    <onos.app.title>Turnstile example</onos.app.title>
    <onos.app.origin>Turnstile</onos.app.origin>
    <!-- ONOS activates Turnstile first, and deactivates this app before it. -->
    <onos.app.requires>org.turnstile</onos.app.requires>
  </properties>

  <dependencies>
    <dependency>
      <groupId>org.turnstile</groupId>
      <artifactId>onos-app</artifactId>
      <version>${project.version}</version>
      <scope>provided</scope>
    </dependency>
    <dependency>
      <groupId>org.onosproject</groupId>
      <artifactId>onos-api</artifactId>
      <scope>provided</scope>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <groupId>org.apache.felix</groupId>
        <artifactId>maven-bundle-plugin</artifactId>
        <extensions>true</extensions>
        <configuration>
          <instructions>
            <Export-Package>!*</Export-Package>
            <Private-Package>org.turnstile.example</Private-Package>
            <Import-Package>!java.*,*</Import-Package>
            <_dsannotations-options>norequirements</_dsannotations-options>
          </instructions>
        </configuration>
      </plugin>
      <plugin>
        <groupId>org.onosproject</groupId>
        <artifactId>onos-maven-plugin</artifactId>
        <version>2.2</version>
        <executions>
          <execution>
            <goals>
              <goal>app</goal>
            </goals>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>
</project>
