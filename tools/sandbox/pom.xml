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

  <artifactId>sandbox</artifactId>
  <packaging>pom</packaging>
  <description>ONOS assembled from Maven artifacts, and the end-to-end tests</description>

  <modules>
    <module>providers</module>
    <module>onos</module>
    <module>launcher</module>
    <module>e2e</module>
  </modules>

  <properties>
    <maven.compiler.release>17</maven.compiler.release>
    <karaf.version>4.2.9</karaf.version>
  </properties>
</project>
