<!-- Meshes, transparency, cube-mapped solids and two spotlights with shadows. -->
<mujoco model="gems">
  <statistic extent="1.2" center="0 0 0.15"/>
  <visual><global azimuth="70" elevation="-28"/></visual>
  <asset>
    <texture type="skybox" builtin="gradient" rgb1="0.3 0.2 0.4" rgb2="0 0 0" mark="random" markrgb="1 1 1"
             width="256" height="1536"/>
    <texture name="cross" type="cube" builtin="flat" mark="cross" rgb1="0.9 0.7 0.4" rgb2="0.9 0.7 0.4"
             markrgb="0.2 0.1 0" width="64" height="384"/>
    <texture name="checks" type="cube" builtin="checker" rgb1="0.9 0.9 0.9" rgb2="0.1 0.4 0.8" width="64" height="384"/>
    <material name="cross" texture="cross" texuniform="true"/>
    <material name="checks" texture="checks"/>
    <material name="table" rgba="0.55 0.5 0.5 1" reflectance="0.25"/>
    <material name="glass" specular="1" shininess="0.9"/>
    <mesh name="diamond" scale="0.16 0.16 0.16"
          vertex="0 0 -1.2  1 0 0.3  0.5 0.87 0.3  -0.5 0.87 0.3  -1 0 0.3  -0.5 -0.87 0.3  0.5 -0.87 0.3
                  0.5 0.3 0.75  0 0.58 0.75  -0.5 0.3 0.75  -0.5 -0.3 0.75  0 -0.58 0.75  0.5 -0.3 0.75"/>
    <mesh name="octahedron" scale="0.15 0.15 0.22" vertex="1 0 0  -1 0 0  0 1 0  0 -1 0  0 0 1  0 0 -1"/>
  </asset>
  <worldbody>
    <light pos="1 -1 2" dir="-1 1 -2" diffuse="0.6 0.55 0.45" cutoff="40"/>
    <light pos="-1.2 -0.5 1.6" dir="1.2 0.5 -1.6" diffuse="0.3 0.35 0.5" cutoff="40"/>
    <geom type="box" size="0.8 0.6 0.03" pos="0 0 -0.03" material="table"/>
    <geom type="mesh" mesh="diamond" pos="0 -0.25 0.2" material="glass" rgba="0.3 0.8 1 0.55"/>
    <geom type="mesh" mesh="octahedron" pos="-0.42 -0.05 0.22" euler="0 0 20" rgba="0.9 0.15 0.3 1"/>
    <geom type="sphere" size="0.16" pos="0.1 0.25 0.16" material="checks"/>
    <geom type="box" size="0.11 0.11 0.11" pos="0.48 -0.1 0.11" euler="0 0 30" material="cross"/>
    <geom type="cylinder" size="0.1 0.2" pos="-0.22 0.3 0.2" material="glass" rgba="0.4 1 0.5 0.4"/>
  </worldbody>
</mujoco>
