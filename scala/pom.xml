<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 http://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>dev.weft</groupId>
    <artifactId>weft</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>scala</artifactId>
  <description>The Scala API: one source tree, built into a jar for each version of Scala.</description>
  <packaging>pom</packaging>

  <properties>
    <scala.sources>main</scala.sources>
  </properties>

  <modules>
    <module>declarations</module>
    <module>2.12</module>
    <module>2.13</module>
    <module>tour-2.12</module>
    <module>tour-2.13</module>
  </modules>

  <build>
    <pluginManagement>
      <plugins>
        <plugin>
          <groupId>net.alchim31.maven</groupId>
          <artifactId>scala-maven-plugin</artifactId>
          <executions>
            <execution>
              <phase>process-resources</phase>
              <goals>
                <goal>compile</goal>
              </goals>
              <configuration>
                <sourceDir>${project.basedir}/../src/${scala.sources}</sourceDir>
                <includes>
                  <include>scala/**/*.scala</include>
                  <include>scala-${scala.line}/**/*.scala</include>
                </includes>
              </configuration>
            </execution>
          </executions>
        </plugin>
        <!-- One jar with the library, which is what an application's class path gains. -->
        <plugin>
          <artifactId>maven-shade-plugin</artifactId>
          <version>3.6.0</version>
          <executions>
            <execution>
              <goals>
                <goal>shade</goal>
              </goals>
              <configuration>
                <outputFile>${project.basedir}/../target/shipped/scala-api-${scala.line}.jar</outputFile>
                <createDependencyReducedPom>false</createDependencyReducedPom>
                <artifactSet>
                  <includes>
                    <include>org.scala-lang*:*</include>
                  </includes>
                </artifactSet>
                <filters>
                  <filter>
                    <artifact>org.scala-lang*:*</artifact>
                    <excludes>
                      <exclude>META-INF/**</exclude>
                    </excludes>
                  </filter>
                  <filter>
                    <artifact>org.scala-lang:scala-reflect</artifact>
                    <excludes>
                      <exclude>LICENSE</exclude>
                      <exclude>NOTICE</exclude>
                    </excludes>
                  </filter>
                </filters>
              </configuration>
            </execution>
          </executions>
        </plugin>
      </plugins>
    </pluginManagement>
    <plugins>
      <plugin>
        <groupId>com.diffplug.spotless</groupId>
        <artifactId>spotless-maven-plugin</artifactId>
        <inherited>false</inherited>
        <configuration>
          <java>
            <includes>
              <include>src/*/java/**/*.java</include>
            </includes>
          </java>
        </configuration>
      </plugin>
    </plugins>
  </build>
</project>
